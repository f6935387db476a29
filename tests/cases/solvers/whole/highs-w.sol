c Problem:    whole
c Rows:       3
c Columns:    3
c Non-zeros:  8
c Status:     INTEGER OPTIMAL
c Objective:  gain = 20.33333333 (MAXimum)
c
s mip 3 3 o 20.3333333333333
i 1 25
i 2 4
i 3 20.333333333333
j 1 4
j 2 0
j 3 0.3333333333333
e o f
