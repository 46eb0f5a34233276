"""The keys of a spec, as pydantic models. They check a document and give the JSON Schema."""

from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import PydanticCustomError

from proxikit._base.errors import listing, suggestion
from proxikit.spec._yaml import Document

VERSION = 1
PER_INCH = {"in": 1.0, "cm": 2.54, "mm": 25.4}
FILE_KEYS = ("sep", "decimal", "encoding", "skip", "header", "sheet", "na", "object")
SHAPE_KEYS = ("row_names", "columns", "exclude", "types", "transpose")


def _fault(message: str, key: str = "") -> PydanticCustomError:
    return PydanticCustomError("spec", "{message}", {"message": message, "key": key})


def _number_as_text(value: Any) -> Any:
    return str(value) if type(value) in (int, float) else value


Text = Annotated[str, BeforeValidator(_number_as_text)]
Tolerance = Annotated[float, Field(ge=0, allow_inf_nan=False)]


class _Keys(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            raise _fault(
                f"this must be a mapping with keys such as {listing(cls.model_fields, 4)}."
            )
        for key in given:
            if key not in cls.model_fields:
                raise _fault(f"unknown key {key!r}. {suggestion(key, cls.model_fields)}", key)
        return {
            key: value
            for key, value in given.items()
            if value is not None or cls.model_fields[key].is_required()
        }


class SeedKeys(_Keys):
    value: int = Field(default=0, gt=-(2**31), lt=2**31)
    state: Text | None = Field(
        default=None, description="A file with the integers of R's .Random.seed."
    )
    sample_kind: Literal["Rejection", "Rounding"] | None = Field(
        default=None, description="Rounding gives the samples of R before 3.6."
    )

    @model_validator(mode="after")
    def _one_start(self) -> Self:
        if "state" in self.model_fields_set and len(self.model_fields_set) > 1:
            raise _fault("a saved 'state' holds all that a seed would: give it alone.")
        if not self.model_fields_set & {"value", "state"}:
            raise _fault("a seed needs the key 'value', or else 'state'.")
        return self


Seed = Annotated[
    SeedKeys,
    BeforeValidator(
        lambda given: given if isinstance(given, dict) else {"value": given},
        json_schema_input_type=int | SeedKeys,
    ),
]


class DataKeys(_Keys):
    dataset: str | None = Field(
        default=None, description="The name of one of the papers' data sets."
    )
    path: Text | None = Field(default=None, description="A file, relative to the spec.")
    values: Any = Field(
        default=None, description="A vector, a list of rows, or a mapping of columns."
    )
    kind: Literal["table", "distances", "vector", "matrix"] = "table"
    sep: str | None = Field(default=None, description="The separator between cells.")
    decimal: str | None = Field(default=None, description="The decimal mark.")
    encoding: str | None = None
    skip: Any = Field(default=None, description="How many lines to skip, or a list of which.")
    header: bool | None = Field(default=None, description="The first row holds column names.")
    sheet: Any = Field(default=None, description="A workbook's sheet, by name or position.")
    object: str | None = Field(default=None, description="The object to take from an R data file.")
    na: Any = Field(default=None, description="The texts that mean a missing value.")
    row_names: Any = Field(
        default=None, description="The column that holds the row labels, or false."
    )
    columns: Any = Field(default=None, description="The columns to keep, by name or position.")
    exclude: Any = Field(default=None, description="The columns to leave out.")
    types: Any = Field(default=None, description="The types of some columns.")
    transpose: bool | None = Field(default=None, description="The objects are the file's columns.")
    where: dict[str, Any] | None = Field(
        default=None, description="Keeps the rows that have these values in these columns."
    )
    empty_rows: list[str | int] | None = Field(
        default=None, description="Adds a row of missing values for each label that is not there."
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if len(self.model_fields_set & {"dataset", "path", "values"}) != 1:
            raise _fault("a data entry needs exactly one of 'dataset', 'path' and 'values'.")
        for key in FILE_KEYS:
            if key in self.model_fields_set and self.path is None:
                raise _fault(f"{key!r} applies only to a file, given by 'path'.", key)
        return self


class ParityKeys(_Keys):
    tolerance: dict[str, Tolerance] = Field(
        default={}, description="A tolerance for each of some fields."
    )
    roughly: dict[str, Tolerance] = Field(
        default={},
        description="For a search whose path hangs on rounding: the only values of our own that a "
        "recording guards, and by how much the size of each may change.",
    )
    skip: Text | None = Field(default=None, description="Why this step is not compared with R.")


_Format = Literal["png", "svg", "pdf"]
_Positive = Annotated[float, Field(gt=0, allow_inf_nan=False)]


class FigureKeys(_Keys):
    format: Annotated[
        list[_Format],
        BeforeValidator(
            lambda given: given if isinstance(given, list) else [given],
            json_schema_input_type=_Format | list[_Format],
        ),
    ] = Field(default=["png"], description="A PNG image is written in any case.")
    width: _Positive | None = None
    height: _Positive | None = None
    units: Literal["in", "cm", "mm"] = Field(default="in", description="Of width and height.")
    dpi: Annotated[float, Field(ge=20, le=2400)] | None = Field(
        default=None, description="Dots per inch, of PNG files and of the images in other files."
    )

    def updated(self, other: Self) -> Self:
        """Apply a step's keys. A side that it does not give keeps its length in any units."""
        changes = other.model_dump(exclude_unset=True)
        factor = PER_INCH[changes.get("units", self.units)] / PER_INCH[self.units]
        sides = {"width": self.width, "height": self.height}
        sides = {name: length and length * factor for name, length in sides.items()}
        return self.model_copy(update=sides | changes)


def _known_way_to_save(given: Any) -> Any:
    names = isinstance(given, list) and all(isinstance(name, str) for name in given)
    if not (names or isinstance(given, bool) or given == "compact"):
        raise _fault("this is true, false, compact, or a list of fields such as [cluster, medoid].")
    return given


Save = Annotated[bool | Literal["compact"] | list[str], BeforeValidator(_known_way_to_save)]


class StepKeys(_Keys):
    call: str = Field(description="A public function, in R's spelling or Python's.")
    args: dict[str, Any] = {}
    seed: Seed | None = Field(
        default=None, description="Restarts the random stream before this step."
    )
    title: Text | None = None
    note: Text | None = None
    plot: Any = Field(
        default=None, description="true, false, or the arguments of each plot to draw."
    )
    figures: FigureKeys = Field(default=FigureKeys(), description="Changes the spec's `figures`.")
    save: Save | None = Field(default=None, description="The tables to write.")
    parity: ParityKeys = ParityKeys()


class ExpectationKeys(_Keys):
    value: Any = Field(description="A reference or a nested call.")
    equals: Any = None
    at_most: Any = None
    at_least: Any = None
    tolerance: Tolerance = Field(default=0.0, description="Absolute.")
    label: Text | None = None
    printed: Any = Field(default=None, description="What the source prints, where that differs.")
    reason: Text | None = Field(default=None, description="Why the source differs.")

    @model_validator(mode="after")
    def _has_a_test(self) -> Self:
        if not self.model_fields_set & {"equals", "at_most", "at_least"}:
            raise _fault("an expectation needs 'equals', 'at_most' or 'at_least'.")
        return self


class FindingsKeys(_Keys):
    group: Any = Field(description="Each object's group, with 0 for none.")
    objects: Any = Field(default=None, description="The data entry whose rows are the objects.")
    left_out: Text | None = Field(default=None, description="Why some of them have no group.")
    stability: Any = Field(default=None, description="Of assess.consensus or assess.stability.")
    profile: Any = Field(default=None, description="The result of assess.profile.")
    agreement: Any = Field(default=None, description="One or more results of assess.agreement.")
    map: Any = Field(default=None, description="Each object's coordinates.")
    sheet: Any = Field(default=None, description="A table whose classes objects.csv repeats.")
    figure: str | None = Field(default=None, description="The step whose figure opens the report.")


class SpecKeys(_Keys):
    """A proxikit analysis."""

    version: Literal[1] = Field(default=1, description="The version of the spec format.")
    title: Text | None = None
    source: Text | None = Field(default=None, description="The publication that this reproduces.")
    description: Text | None = None
    seed: Seed = SeedKeys(value=1)
    figures: FigureKeys = Field(default=FigureKeys(), description="Their formats and size.")
    save: Literal[True, False, "compact"] = Field(
        default=True, description="The tables to write. compact leaves out large pairwise ones."
    )
    data: dict[str, DataKeys] = {}
    steps: dict[str, StepKeys] = Field(min_length=1)
    findings: FindingsKeys | None = Field(
        default=None, description="What opens the report, and makes objects.csv."
    )
    expect: list[ExpectationKeys] = []
    sweep: dict[str, Any] = Field(
        default={}, description="The values of each step.argument, or of seed."
    )


Keys = TypeVar("Keys", bound=_Keys)


def check_keys(document: Document) -> SpecKeys:
    """Validate a document's keys and their types, and report the first fault in the file."""
    content = document.content
    if content is None:
        raise document.error((), "the spec is empty. `proxikit new` prints one to start from.")
    version = content.get("version") if isinstance(content, dict) else None
    if isinstance(version, int) and version > VERSION:
        message = f"this spec has version {version}, but this proxikit reads up to {VERSION}."
        raise document.error(("version",), f"{message} Upgrade proxikit.")
    return validated(document, SpecKeys)


def validated(document: Document, model: type[Keys]) -> Keys:
    try:
        return model.model_validate(document.content)
    except ValidationError as error:
        fault = error.errors()[0]
    where = fault["loc"]
    name = ".".join(str(key + 1 if isinstance(key, int) else key) for key in where)
    if fault["type"] == "spec":
        message = f"{name}: {fault['msg']}" if name else fault["msg"]
        where = (*where, fault["ctx"]["key"])
    elif fault["type"] == "missing":
        message = f"the key {name!r} is missing."
    else:
        wanted = fault["msg"].replace("Input ", "").replace("Dictionary ", "")
        wanted = wanted.replace("valid dictionary", "mapping").replace(" after validation", "")
        message = f"{name} {wanted} (it is {fault['input']!r:.60})."
    raise document.error(where, message)
