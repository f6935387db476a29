NAME  2 Variables 2 Constraints
 XL x[0]      wood    
 XL x[1]      time    
ENDATA
