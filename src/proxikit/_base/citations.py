"""The works that docstrings name with `@cites`, by first author and year."""

CITATIONS = {
    "Ahmad 2007": """
    Ahmad, A. and Dey, L. (2007). A k-mean clustering algorithm for mixed numeric and categorical
    data. Data and Knowledge Engineering, 63, 503-527.
    """,
    "Anderberg 1973": """
    Anderberg, M. R. (1973). Cluster Analysis for Applications. Academic Press.
    """,
    "Ankerst 1999": """
    Ankerst, M., Breunig, M., Kriegel, H. and Sander, J. (1999). OPTICS: ordering points to identify
    the clustering structure. Proceedings of the ACM SIGMOD International Conference on Management
    of Data, 49-60.
    """,
    "Becker 1988": """
    Becker, R. A., Chambers, J. M. and Wilks, A. R. (1988). The New S Language. Wadsworth &
    Brooks/Cole.
    """,
    "Belbin 1992": """
    Belbin, L., Faith, D. P. and Milligan, G. W. (1992). A comparison of two approaches to
    beta-flexible clustering. Multivariate Behavioral Research 27, 417-433.
    """,
    "Bodinier 2023": """
    Bodinier, B., Vuckovic, D., Rodrigues, S., Filippi, S., Chiquet, J. and Chadeau-Hyam, M. (2023).
    Automated calibration of consensus weighted distance-based clustering approaches using sharp.
    Bioinformatics, btad635.
    """,
    "Borg 2005": """
    Borg, I. and Groenen, P. J. F. (2005). Modern Multidimensional Scaling, 2nd edition. Springer.
    """,
    "Borg 2017": """
    Borg, I. and Mair, P. (2017). The choice of initial configurations in multidimensional scaling:
    local minima, fit, and interpretability. Austrian Journal of Statistics, 46, 19-32.
    doi:10.17713/ajs.v46i2.561
    """,
    "Budiaji 2019": """
    Budiaji, W. (2019). Medoid-based shadow value validation and visualization. International
    Journal of Advances in Intelligent Informatics, 5(2), 76-88.
    """,
    "Budiaji and Leisch 2019": """
    Budiaji, W. and Leisch, F. (2019). Simple k-medoids partitioning algorithm for mixed variable
    data. Algorithms, 12(9), 177.
    """,
    "Budiaji n.d.": """
    Budiaji, W. (n.d.). kmed: Distance-based k-medoids. Vignette of the R package kmed 0.4.2.
    """,
    "Busing 2005": """
    Busing, F. M. T. A., Groenen, P. J. F. and Heiser, W. J. (2005). Avoiding degeneracy in
    multidimensional unfolding by penalizing on the coefficient of variation. Psychometrika, 70,
    71-98.
    """,
    "Cailliez 1983": """
    Cailliez, F. (1983). The analytical solution of the additive constant problem. Psychometrika,
    48, 343-349. doi:10.1007/BF02294026
    """,
    "Chen 2009": """
    Chen, L. and Buja, A. (2009). Local multidimensional scaling for nonlinear dimension reduction,
    graph drawing, and proximity analysis. Journal of the American Statistical Association,
    104(485), 209-219. doi:10.1198/jasa.2009.0111
    """,
    "Chen 2013": """
    Chen, L. and Buja, A. (2013). Stress functions for nonlinear dimension reduction, proximity
    analysis, and graph drawing. Journal of Machine Learning Research, 14, 1145-1173.
    """,
    "De Leeuw 1980": """
    De Leeuw, J. and Heiser, W. (1980). Multidimensional scaling with restrictions on the
    configurations. In P. R. Krishnaiah (ed.), Multivariate Analysis V, 501-522. North-Holland.
    """,
    "De Leeuw 1982": """
    De Leeuw, J. and Heiser, W. J. (1982). Theory of multidimensional scaling. In P. Krishnaiah and
    L. Kanal (eds.), Handbook of Statistics, vol. 2, 285-316. North-Holland.
    """,
    "De Leeuw 1986": """
    De Leeuw, J. and Meulman, J. (1986). A special jackknife for multidimensional scaling. Journal
    of Classification, 3, 97-112. doi:10.1007/BF01896814
    """,
    "De Leeuw 2009": """
    De Leeuw, J. and Mair, P. (2009). Multidimensional scaling using majorization: SMACOF in R.
    Journal of Statistical Software, 31(3), 1-30. doi:10.18637/jss.v031.i03
    """,
    "De Leeuw 2016": """
    De Leeuw, J., Groenen, P. J. F. and Mair, P. (2016). Minimizing rStress using nested
    majorization. UCLA. https://rpubs.com/deleeuw/142619
    """,
    "De Leeuw 2019": """
    De Leeuw, J. (2019). Pseudo confidence regions for MDS.
    http://deleeuwpdx.net/pubfolders/confidence/confidence.pdf
    """,
    "De Leeuw 2024": """
    De Leeuw, J. (2024). smacofPO, in the smacof manual. https://github.com/deleeuw/smacofManual
    """,
    "Demartines 1997": """
    Demartines, P. and Hérault, J. (1997). Curvilinear component analysis: a self-organizing neural
    network for nonlinear mapping of data sets. IEEE Transactions on Neural Networks, 8(1), 148-154.
    doi:10.1109/72.554199
    """,
    "Dolnicar 2010": """
    Dolnicar, S. and Leisch, F. (2010). Evaluation of structure and reproducibility of cluster
    solutions using the bootstrap. Marketing Letters, 21, 83-101.
    """,
    "Dolnicar 2014": """
    Dolnicar, S. and Leisch, F. (2014). Using graphical statistics to better understand market
    segmentation solutions. International Journal of Market Research, 56, 207-230.
    """,
    "Friedman 2004": """
    Friedman, J. H. and Meulman, J. J. (2004). Clustering objects on subsets of attributes. Journal
    of the Royal Statistical Society, Series B, 66(4), 815-849.
    """,
    "Gower 1966": """
    Gower, J. C. (1966). Some distance properties of latent root and vector methods used in
    multivariate analysis. Biometrika, 53, 325-328. doi:10.2307/2333639
    """,
    "Gower 1971": """
    Gower, J. C. (1971). A general coefficient of similarity and some of its properties. Biometrics,
    27, 857-871.
    """,
    "Greenacre 2010": """
    Greenacre, M. (2010). Biplots in Practice. Fundación BBVA, Bilbao.
    """,
    "Harikumar 2015": """
    Harikumar, S. and PV, S. (2015). K-medoid clustering for heterogeneous data sets. Procedia
    Computer Science, 70, 226-237.
    """,
    "Hartigan 1979": """
    Hartigan, J. A. and Wong, M. A. (1979). Algorithm AS 136: A k-means clustering algorithm.
    Applied Statistics, 28, 100-108. doi:10.2307/2346830
    """,
    "Hennig 2007": """
    Hennig, C. (2007). Cluster-wise assessment of cluster stability. Computational Statistics and
    Data Analysis, 52, 258-271.
    """,
    "Huang 1997": """
    Huang, Z. (1997). Clustering large data sets with mixed numeric and categorical values. In The
    First Pacific-Asia Conference on Knowledge Discovery and Data Mining, 21-34.
    """,
    "Hubert 1985": """
    Hubert, L. and Arabie, P. (1985). Comparing partitions. Journal of Classification.
    """,
    "Jacoby 2014": """
    Jacoby, W. G. and Armstrong, D. A. (2014). Bootstrap confidence regions for multidimensional
    scaling solutions. American Journal of Political Science, 58, 264-278. doi:10.1111/ajps.12056
    """,
    "Kampert 2017": """
    Kampert, M. M., Meulman, J. J. and Friedman, J. H. (2017). rCOSA: A software package for
    clustering objects on subsets of attributes. Journal of Classification, 34(3), 514-547.
    doi:10.1007/s00357-017-9240-z
    """,
    "Kaufman 1990": """
    Kaufman, L. and Rousseeuw, P. J. (1990). Finding Groups in Data: An Introduction to Cluster
    Analysis. Wiley, New York.
    """,
    "Kendall 1938": """
    Kendall, M. G. (1938). A new measure of rank correlation. Biometrika, 30, 81-93.
    doi:10.1093/biomet/30.1-2.81
    """,
    "Kim 2002": """
    Kim, M.-K. and Huh, M.-H. (2002). Projection pursuit k-means visual clustering. Journal of the
    Korean Statistical Society.
    """,
    "Kruskal 1964": """
    Kruskal, J. B. (1964). Multidimensional scaling by optimizing goodness of fit to a nonmetric
    hypothesis. Psychometrika, 29, 1-27. doi:10.1007/BF02289565
    """,
    "Lee 2004": """
    Lee, Lendasse and Verleysen (2004). doi:10.1016/j.neucom.2004.01.007
    """,
    "Leisch 2010": """
    Leisch, F. (2010). Neighborhood graphs, stripes and shadow plots for cluster visualization.
    Statistics and Computing, 20, 457-469.
    """,
    "Lindsay 1994": """
    Lindsay, B. G. (1994). Efficiency versus robustness: the case for minimum Hellinger distance and
    related methods. The Annals of Statistics, 22(2), 1081-1114. doi:10.1214/aos/1176325512
    """,
    "Lloyd 1982": """
    Lloyd, S. P. (1982). Least squares quantization in PCM. IEEE Transactions on Information Theory,
    28, 128-137.
    """,
    "Luus 1973": """
    Luus, R. and Jaakola, T. (1973). Optimization by direct search and systematic reduction of the
    size of search region. AIChE Journal, 19(4), 760-766.
    """,
    "MacQueen 1967": """
    MacQueen, J. (1967). Some methods for classification and analysis of multivariate observations.
    In Proceedings of the Fifth Berkeley Symposium on Mathematical Statistics and Probability, vol.
    1, 281-297. University of California Press.
    """,
    "Mair 2014": """
    Mair, P., Rusch, T. and Hornik, K. (2014). The Grand Old Party: a party of values? SpringerPlus,
    3(697), 1-10.
    """,
    "Mair 2015": """
    Mair, P. and De Leeuw, J. (2015). Unidimensional scaling. In Wiley StatsRef: Statistics
    Reference Online. Wiley.
    """,
    "Mair 2016": """
    Mair, P., Borg, I. and Rusch, T. (2016). Goodness-of-fit assessment in multidimensional scaling
    and unfolding. Multivariate Behavioral Research, 51, 772-789.
    """,
    "Mair 2022": """
    Mair, P., Groenen, P. J. F. and De Leeuw, J. (2022). More on multidimensional scaling in R:
    smacof version 2. Journal of Statistical Software, 102(10), 1-47. doi:10.18637/jss.v102.i10
    """,
    "Mardia 1979": """
    Mardia, K. V., Kent, J. T. and Bibby, J. M. (1979). Multivariate Analysis. Academic Press.
    """,
    "Matsumoto 1998": """
    Matsumoto, M. and Nishimura, T. (1998). Mersenne Twister: A 623-dimensionally equidistributed
    uniform pseudo-random number generator. ACM Transactions on Modeling and Computer Simulation, 8,
    3-30.
    """,
    "McGee 1966": """
    McGee, V. E. (1966). The multidimensional analysis of 'elastic' distances. British Journal of
    Mathematical and Statistical Psychology, 19(2), 181-196. doi:10.1111/j.2044-8317.1966.tb00367.x
    """,
    "Monti 2003": """
    Monti, S., Tamayo, P., Mesirov, J. and Golub, T. (2003). Consensus clustering: A
    resampling-based method for class discovery and visualization of gene expression microarray
    data. Machine Learning, 52, 91-118. doi:10.1023/A:1023949509487
    """,
    "Murtagh 2014": """
    Murtagh, F. and Legendre, P. (2014). Ward's hierarchical agglomerative clustering method: Which
    algorithms implement Ward's criterion? Journal of Classification, 31, 274-295.
    doi:10.1007/s00357-014-9161-z
    """,
    "Park 2009": """
    Park, H. and Jun, C. (2009). A simple and fast algorithm for k-medoids clustering. Expert
    Systems with Applications, 36, 3336-3341.
    """,
    "Pison 1999": """
    Pison, G., Struyf, A. and Rousseeuw, P. J. (1999). Displaying a clustering with CLUSPLOT.
    Computational Statistics and Data Analysis 30, 381-392.
    """,
    "Podani 1999": """
    Podani, J. (1999). Extending Gower's general coefficient of similarity to ordinal characters.
    Taxon, 48, 331-340.
    """,
    "Posse 1990": """
    Posse, C. (1990). An effective two-dimensional projection pursuit algorithm. Communications in
    Statistics - Simulation and Computation, 19, 1143-1164.
    """,
    "Powell 2006": """
    Powell, M. J. D. (2006). The NEWUOA software for unconstrained optimization without derivatives.
    In Di Pillo, G. and Roma, M. (eds.), Large-Scale Nonlinear Optimization, 255-297. Springer.
    doi:10.1007/0-387-30065-1_16
    """,
    "Pratt 1987": """
    Pratt, V. (1987). Direct least-squares fitting of algebraic surfaces. Computer Graphics, 21,
    145-152.
    """,
    "Ramsay 1977": """
    Ramsay, J. O. (1977). Maximum likelihood estimation in multidimensional scaling. Psychometrika,
    42, 241-266. doi:10.1007/BF02294052
    """,
    "Reshef 2011": """
    Reshef, D., Reshef, Y., Finucane, H., Grossman, S., McVean, G., Turnbaugh, P., Lander, E.,
    Mitzenmacher, M. and Sabeti, P. (2011). Detecting novel associations in large datasets. Science,
    334(6062).
    """,
    "Ripley 1987": """
    Ripley, B. D. (1987). Stochastic Simulation. Wiley.
    """,
    "Rousseeuw 1987": """
    Rousseeuw, P. J. (1987). Silhouettes: A graphical aid to the interpretation and validation of
    cluster analysis. Journal of Computational and Applied Mathematics, 20, 53-65.
    """,
    "Rousseeuw 1993": """
    Rousseeuw, P. J. and Croux, C. (1993). Alternatives to the median absolute deviation. Journal
    of the American Statistical Association, 88, 1273-1283.
    """,
    "Rusch 2018": """
    Rusch, T., Hornik, K. and Mair, P. (2018). Assessing and quantifying clusteredness: the OPTICS
    Cordillera. Journal of Computational and Graphical Statistics, 27(1), 220-233.
    doi:10.1080/10618600.2017.1349664
    """,
    "Rusch 2021": """
    Rusch, T., Mair, P. and Hornik, K. (2021). Cluster optimized proximity scaling. Journal of
    Computational and Graphical Statistics, 30(4), 1156-1167. doi:10.1080/10618600.2020.1869027
    """,
    "Rusch 2023": """
    Rusch, T., Mair, P. and Hornik, K. (2023). Structure-based hyperparameter selection with
    Bayesian optimization in multidimensional scaling. Statistics and Computing, 33, 28.
    doi:10.1007/s11222-022-10197-w
    """,
    "Rusch 2024": """
    Rusch, T. (2024). doi:10.57938/355bf835-ddb7-42f4-8b85-129799fc240e
    """,
    "Sammon 1969": """
    Sammon, J. W. (1969). A non-linear mapping for data structure analysis. IEEE Transactions on
    Computers, C-18, 401-409. doi:10.1109/T-C.1969.222678
    """,
    "Sarmanov 1958": """
    Sarmanov, O. V. (1958). The maximum correlation coefficient (symmetric case). Doklady Akademii
    Nauk SSSR, 120(4), 715-718.
    """,
    "Schubert 2021": """
    Schubert, E. and Rousseeuw, P. J. (2021). Fast and eager k-medoids clustering: O(k) runtime
    improvement of the PAM, CLARA, and CLARANS algorithms. arXiv:2008.05171.
    """,
    "Sneath 1973": """
    Sneath, P. H. A. and Sokal, R. R. (1973). Numerical Taxonomy: The Principles and Practice of
    Numerical Classification. Freeman.
    """,
    "Spence 1973": """
    Spence, I. and Ogilvie, J. C. (1973). A table of expected stress values for random rankings in
    nonmetric multidimensional scaling. Multivariate Behavioral Research, 8, 511-517.
    """,
    "Székely 2007": """
    Székely, G. J., Rizzo, M. L. and Bakirov, N. K. (2007). Measuring and testing independence by
    correlation of distances. The Annals of Statistics, 35(6), 2769-2794.
    """,
    "Takane 1977": """
    Takane, Y., Young, F. W. and De Leeuw, J. (1977). Nonmetric individual differences
    multidimensional scaling: an alternating least squares method with optimal scaling features.
    Psychometrika, 42(1), 7-67. doi:10.1007/BF02293745
    """,
    "Tibshirani 2001": """
    Tibshirani, R., Walther, G. and Hastie, T. (2001). Estimating the number of clusters in a data
    set via the gap statistic. Journal of the Royal Statistical Society B 63, 411-423.
    """,
    "Torgerson 1952": """
    Torgerson, W. S. (1952). Multidimensional scaling: I. Theory and method. Psychometrika, 17,
    401-419. doi:10.1007/BF02288916
    """,
    "Torgerson 1958": """
    Torgerson, W. S. (1958). Theory and Methods of Scaling. Wiley.
    """,
    "Tucker 1960": """
    Tucker, L. R. (1960). Intra-individual and inter-individual multidimensionality. In H. Gulliksen
    and S. Messick (eds.), Psychological Scaling: Theory and Applications, 155-167. Wiley.
    """,
    "Wichura 1988": """
    Wichura, M. J. (1988). Algorithm AS 241: The percentage points of the normal distribution.
    Applied Statistics, 37, 477-484.
    """,
    "Wilkinson 2006": """
    Wilkinson, L., Anand, A. and Grossman, R. (2006). High-dimensional visual analytics: interactive
    exploration guided by pairwise views of point distributions. IEEE Transactions on Visualization
    and Computer Graphics, 12(6), 1363-1372.
    """,
    "Wishart 2003": """
    Wishart, D. (2003). K-means clustering with outlier detection, mixed variables and missing
    values. In Exploratory Data Analysis in Empirical Research, 216-226. Springer.
    """,
    "Witten 2010": """
    Witten, D. M. and Tibshirani, R. (2010). A framework for feature selection in clustering.
    Journal of the American Statistical Association 105, 713-726.
    """,
    "Yu 2018": """
    Yu, D., Liu, G., Guo, M. and Liu, X. (2018). An improved k-medoids algorithm based on step
    increasing and optimizing medoids. Expert Systems with Applications, 92, 464-473.
    """,
    "Zadegan 2013": """
    Zadegan, S. M. R., Mirzaie, M. and Sadoughi, F. (2013). Ranked k-medoids: A fast and accurate
    rank-based partitioning algorithm for clustering large datasets. Knowledge-Based Systems, 39,
    133-143.
    """,
    "Zheng 2019": """
    Zheng, J. X., Pawar, S. and Goodman, D. F. M. (2019). Graph drawing by stochastic gradient
    descent. IEEE Transactions on Visualization and Computer Graphics, 25(9), 2738-2748.
    doi:10.1109/TVCG.2018.2859997
    """,
}
