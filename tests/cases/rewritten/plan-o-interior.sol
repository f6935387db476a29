Problem:    plan
Rows:       6
Columns:    2
Non-zeros:  10
Status:     OPTIMAL
Objective:  gain = 5.272727275 (MAXimum)

   No.   Row name        Activity     Lower bound   Upper bound    Marginal
------ ------------    ------------- ------------- ------------- -------------
     1 wood                        4                           4      0.909091 
     2 gain                  5.27273                                     < eps
     3 room[oak]            0.909091                           9         < eps
     4 room[red-elm]
                             1.27273                           9         < eps
     5 time[1]                     6                           6      0.272727 
     6 spread              -0.363636                                     < eps

   No. Column name       Activity     Lower bound   Upper bound    Marginal
------ ------------    ------------- ------------- ------------- -------------
     1 x[red-elm]            1.27273             0                -4.98527e-09 
     2 x[oak]               0.909091             0                -7.92893e-09 

Karush-Kuhn-Tucker optimality conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.PB: max.abs.err = 5.36e-09 on row 1
        max.rel.err = 1.07e-09 on row 1
        Medium quality

KKT.DE: max.abs.err = 0.00e+00 on column 0
        max.rel.err = 0.00e+00 on column 0
        High quality

KKT.DB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

End of output
