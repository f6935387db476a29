Problem:    endless
Rows:       3
Columns:    2
Non-zeros:  6
Status:     UNBOUNDED
Objective:  gain = 1 (MAXimum)

   No.   Row name   St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 lead         NU             1                           1             1 
     2 lag          B             -1                           2 
     3 gain         B              1                             

   No. Column name  St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 x            B              1             0               
     2 y            NL             0             0                           4 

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

KKT.DB: max.abs.err = 4.00e+00 on column 2
        max.rel.err = 4.00e+00 on column 2
        DUAL SOLUTION IS INFEASIBLE

End of output
