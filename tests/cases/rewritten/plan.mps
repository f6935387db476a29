* Problem:    plan
* Class:      LP
* Rows:       6
* Columns:    2
* Non-zeros:  10
* Format:     Free MPS
*
NAME plan
ROWS
 L wood
 N gain
 L room[oak]
 L room[red-elm]
 L time[1]
 N spread
COLUMNS
 x[red-elm] wood 1 gain 2
 x[red-elm] room[red-elm] 1 time[1] 4
 x[red-elm] spread -1
 x[oak] wood 3 gain 3
 x[oak] room[oak] 1 time[1] 1
 x[oak] spread 1
RHS
 RHS1 wood 4 room[oak] 9
 RHS1 room[red-elm] 9 time[1] 6
ENDATA
