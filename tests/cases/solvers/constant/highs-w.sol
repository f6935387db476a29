c Problem:    constant
c Rows:       2
c Columns:    2
c Non-zeros:  4
c Status:     OPTIMAL
c Objective:  cost = 12.66666667 (MINimum)
c
s bas 2 2 f f 12.6666666666667
i 1 b 12.666666666667 0
i 2 l 4 0.6666666666667
j 1 b 1.3333333333333 0
j 2 l 0 4.3333333333333
e o f
