\ A degenerate optimum: wood, labour and varnish all run out at 4 tables and 2 chairs.
Maximize
 profit: 30 tables + 20 chairs + 15 stools
Subject To
 wood:    2 tables + chairs + stools <= 10
 labour:  tables + chairs + stools <= 6
 varnish: tables <= 4
 orders:  chairs + stools >= 1
End
