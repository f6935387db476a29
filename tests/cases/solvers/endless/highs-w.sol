c Problem:    endless
c Rows:       3
c Columns:    2
c Non-zeros:  6
c Status:     UNBOUNDED
c Objective:  gain = 1 (MAXimum)
c
s bas 3 2 f i 1
i 1 u 1 1
i 2 b -1 0
i 3 b 1 0
j 1 b 1 0
j 2 l 0 4
e o f
