NAME 
OBJSENSE MAX
ROWS
 N  OBJ
 L  wood    
 L  time    
COLUMNS
    x[0]      OBJ       1
    x[0]      wood      2
    x[0]      time      1
    x[1]      OBJ       1
    x[1]      wood      1
    x[1]      time      2
RHS
    RHS1      OBJ       2.5
    RHS1      wood      4
    RHS1      time      3
BOUNDS
* Note: variable lower bounds are 0 unless specified otherwise
ENDATA
