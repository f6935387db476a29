c Problem:    mix
c Rows:       5
c Columns:    5
c Non-zeros:  14
c Status:     OPTIMAL
c Objective:  profit = 15.26190476 (MAXimum)
c
s bas 5 5 f f 15.2619047619048
i 1 u 20 0.2857142857143
i 2 s 5 0.3333333333333
i 3 b 7 0
i 4 b 3.6666666666667 0
i 5 b 15.261904761905 0
j 1 u 4 1.8095238095238
j 2 b 0.7142857142857 0
j 3 b -0.3333333333333 0
j 4 u 3 0.2142857142857
j 5 s 0 0
e o f
