\ Choose jobs for three crews. A crew takes one job at most, and the jobs share a budget.
Maximize
 profit: 9 roof + 7 wiring + 6 paving + 8 glazing + 4 fencing + 1.5 overtime
Subject To
 north: roof + wiring + fencing <= 1
 south: wiring + paving <= 1
 east: glazing + fencing + paving <= 1
 budget: 5 roof + 3 wiring + 2 paving + 4 glazing + fencing + overtime <= 10
Bounds
 overtime <= 3
Binaries
 roof wiring paving glazing fencing
Generals
 overtime
End
