\ LP format - for model browsing. Use MPS format to capture full model detail.
Maximize
  x[0] + x[1] - 2.5 Constant
Subject To
 wood: 2 x[0] + x[1] <= 4
 time: x[0] + 2 x[1] <= 3
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
 Constant = 1
End
