\ A semi-continuous variable, an indicator row and a special ordered set.
Minimize
 cost: 3 lot + 2 x + y + 4 on
Subject To
 need: lot + x + y >= 2
 gate: on = 0 -> x + y <= 0
Bounds
 2.5 <= lot <= 9
Binaries
 on
Semi-Continuous
 lot
SOS
 pick: S1:: x:1 y:2
End
