Problem:    plan
Rows:       6
Columns:    2
Non-zeros:  10
Status:     OPTIMAL
Objective:  gain = 5.272727273 (MAXimum)

   No.   Row name   St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 wood         NU             4                           4      0.909091 
     2 gain         B        5.27273                             
     3 room[oak]    B       0.909091                           9 
     4 room[red-elm]
                    B        1.27273                           9 
     5 time[1]      NU             6                           6      0.272727 
     6 spread       B      -0.363636                             

   No. Column name  St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 x[red-elm]   B        1.27273             0               
     2 x[oak]       B       0.909091             0               

Karush-Kuhn-Tucker optimality conditions:

KKT.PE: max.abs.err = 8.88e-16 on row 5
        max.rel.err = 6.83e-17 on row 5
        High quality

KKT.PB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.DE: max.abs.err = 0.00e+00 on column 0
        max.rel.err = 0.00e+00 on column 0
        High quality

KKT.DB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

End of output
