"""The works that docstrings name with `@cites`, by first author and year."""

CITATIONS = {
    "Ankerst 1999": """
    Ankerst, M., Breunig, M., Kriegel, H. and Sander, J. (1999). OPTICS: ordering points to identify
    the clustering structure. Proceedings of the ACM SIGMOD International Conference on Management
    of Data, 49-60.
    """,
    "Borg 2005": """
    Borg, I. and Groenen, P. J. F. (2005). Modern Multidimensional Scaling, 2nd edition. Springer.
    """,
    "Borg 2017": """
    Borg, I. and Mair, P. (2017). The choice of initial configurations in multidimensional scaling:
    local minima, fit, and interpretability. Austrian Journal of Statistics, 46, 19-32.
    doi:10.17713/ajs.v46i2.561
    """,
    "Busing 2005": """
    Busing, F. M. T. A., Groenen, P. J. F. and Heiser, W. J. (2005). Avoiding degeneracy in
    multidimensional unfolding by penalizing on the coefficient of variation. Psychometrika, 70,
    71-98.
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
    "Friedman 2004": """
    Friedman, J. H. and Meulman, J. J. (2004). Clustering objects on subsets of attributes. Journal
    of the Royal Statistical Society, Series B, 66(4), 815-849.
    """,
    "Gower 1966": """
    Gower, J. C. (1966). Some distance properties of latent root and vector methods used in
    multivariate analysis. Biometrika, 53, 325-328. doi:10.2307/2333639
    """,
    "Greenacre 2010": """
    Greenacre, M. (2010). Biplots in Practice. Fundación BBVA, Bilbao.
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
    "Lindsay 1994": """
    Lindsay, B. G. (1994). Efficiency versus robustness: the case for minimum Hellinger distance and
    related methods. The Annals of Statistics, 22(2), 1081-1114. doi:10.1214/aos/1176325512
    """,
    "Luus 1973": """
    Luus, R. and Jaakola, T. (1973). Optimization by direct search and systematic reduction of the
    size of search region. AIChE Journal, 19(4), 760-766.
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
    "McGee 1966": """
    McGee, V. E. (1966). The multidimensional analysis of 'elastic' distances. British Journal of
    Mathematical and Statistical Psychology, 19(2), 181-196. doi:10.1111/j.2044-8317.1966.tb00367.x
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
    "Wilkinson 2006": """
    Wilkinson, L., Anand, A. and Grossman, R. (2006). High-dimensional visual analytics: interactive
    exploration guided by pairwise views of point distributions. IEEE Transactions on Visualization
    and Computer Graphics, 12(6), 1363-1372.
    """,
    "Witten 2010": """
    Witten, D. M. and Tibshirani, R. (2010). A framework for feature selection in clustering.
    Journal of the American Statistical Association 105, 713-726.
    """,
}
