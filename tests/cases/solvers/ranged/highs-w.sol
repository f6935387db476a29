c Problem:    ranged
c Rows:       6
c Columns:    4
c Non-zeros:  13
c Status:     OPTIMAL
c Objective:  cost = -2.063492063 (MINimum)
c
s bas 6 4 f f -2.0634920634921
i 1 b -2.063492063492 0
i 2 l 4 0.6666666666667
i 3 u 11 -0.3809523809524
i 4 l 1 0.4603174603175
i 5 s 1 -1
i 6 b 1.1587301587302 0
j 1 b 0.8253968253968 0
j 2 b 1.5238095238095 0
j 3 b 0.3333333333333 0
j 4 b -0.1746031746032 0
e o f
