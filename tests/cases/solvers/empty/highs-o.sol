Problem:    empty
Rows:       3
Columns:    2
Non-zeros:  6
Status:     INFEASIBLE (FINAL)
Objective:  cost = 0 (MINimum)

