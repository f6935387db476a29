Problem:    odd
Rows:       2
Columns:    2 (2 integer, 0 binary)
Non-zeros:  4
Status:     INTEGER EMPTY
Objective:  gain = inf (MAXimum)

