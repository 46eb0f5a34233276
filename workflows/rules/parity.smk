rule compare_with_recording:
    """Compare a spec's results with what R answered. Needs no R."""
    input:
        spec=spec_file,
        data=data_files,
        recording=lambda wildcards: recording_files(wildcards.name),
    output:
        f"{RESULTS}/_recorded/{{name}}.xml",
    log:
        f"{RESULTS}/_logs/{{name}}/recorded.log",
    params:
        python=PYTHON,
        recording=lambda wildcards: str(recording_folder(wildcards.name)),
    threads: config["threads"]
    conda:
        "../envs/proxikit.yaml"
    shell:
        "PROXIKIT_NUM_THREADS={threads} {params.python:q} -m proxikit parity {input.spec:q}"
        " --reference {params.recording:q} --junit {output:q} > {log:q} 2>&1"
        # A difference gives 1, but so does Python when it cannot start. Then there is no file.
        " || (test $? -eq 1 && test -s {output:q})"


rule compare_with_r:
    """Run a spec in the original R packages too, and fail on a difference."""
    input:
        spec=spec_file,
        data=data_files,
    output:
        f"{RESULTS}/_live/{{name}}.xml",
    log:
        f"{RESULTS}/_logs/{{name}}/live.log",
    params:
        python=PYTHON,
        # The status of a partial verdict will do where a recording guards what R left out.
        tolerated=lambda wildcards: 3 if recording_files(wildcards.name) else 0,
    threads: config["threads"]
    conda:
        "../envs/proxikit.yaml"
    shell:
        "PROXIKIT_NUM_THREADS={threads} {params.python:q} -m proxikit parity {input.spec:q}"
        " --junit {output:q} > {log:q} 2>&1 || test $? -eq {params.tolerated}"
