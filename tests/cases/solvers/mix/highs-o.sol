Problem:    mix
Rows:       5
Columns:    5
Non-zeros:  14
Status:     OPTIMAL
Objective:  profit = 15.26190476 (MAXimum)

   No.   Row name   St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 cap          NU            20                          20      0.285714 
     2 a_rather_long_name_for_a_row
                    NS             5             5             =      0.333333 
     3 floor        B              7             1               
     4 spare        B        3.66667                         100 
     5 profit       B        15.2619                             

   No. Column name  St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 x            NU             4             0             4       1.80952 
     2 a_column_with_a_name_of_more_than_forty_letters
                    B       0.714286             0               
     3 z            B      -0.333333                             
     4 w            NU             3            -2             3      0.214286 
     5 idle         NS             0             0             =         < eps

Karush-Kuhn-Tucker optimality conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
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
