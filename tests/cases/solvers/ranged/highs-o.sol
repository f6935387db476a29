Problem:    ranged
Rows:       6
Columns:    4
Non-zeros:  13
Status:     OPTIMAL
Objective:  cost = -2.063492063 (MINimum)

   No.   Row name   St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 cost         B       -2.06349                             
     2 less         NL             4             4            10      0.666667 
     3 more         NU            11             2            11     -0.380952 
     4 band         NL             1             1             4      0.460317 
     5 tie          NS             1             1             =            -1 
     6 loose        B        1.15873           -40            50 

   No. Column name  St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 x            B       0.825397             0             8 
     2 y            B        1.52381             0               
     3 z            B       0.333333             0               
     4 u            B      -0.174603                             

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
