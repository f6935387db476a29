c Problem:    unnamed
c Rows:       4
c Columns:    2
c Non-zeros:  8
c Status:     OPTIMAL
c Objective:  3.95 (MINimum)
c
s bas 4 2 f f 3.95
i 1 l 4 0.55
i 2 b -0.6 0
i 3 l 5 0.35
i 4 b 3.95 0
j 1 b 1.15 0
j 2 b 0.55 0
e o f
