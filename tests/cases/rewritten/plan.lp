\* Problem: plan *\

Maximize
 gain: + 2 x(red~elm) + 3 x(oak)

Subject To
 wood: + x(red~elm) + 3 x(oak) <= 4
 room(oak): + x(oak) <= 9
 room(red~elm): + x(red~elm) <= 9
 time(1): + 4 x(red~elm) + x(oak) <= 6

End
