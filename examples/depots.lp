\ Which depots to open, and how many pallets a week each sends to five towns.
\ A depot has a weekly rent and a capacity; a pallet costs its distance.
Minimize
 cost: 420 open_north + 510 open_harbour + 380 open_airport + 290 open_valley
  + 4 north_ashby + 9 north_brook + 7 north_clay + 12 north_dunmore + 6 north_elm
  + 10 harbour_ashby + 3 harbour_brook + 8 harbour_clay + 5 harbour_dunmore + 11 harbour_elm
  + 7 airport_ashby + 8 airport_brook + 3 airport_clay + 9 airport_dunmore + 5 airport_elm
  + 12 valley_ashby + 11 valley_brook + 9 valley_clay + 4 valley_dunmore + 3 valley_elm
Subject To
 demand_ashby: north_ashby + harbour_ashby + airport_ashby + valley_ashby = 22
 demand_brook: north_brook + harbour_brook + airport_brook + valley_brook = 31
 demand_clay: north_clay + harbour_clay + airport_clay + valley_clay = 18
 demand_dunmore: north_dunmore + harbour_dunmore + airport_dunmore + valley_dunmore = 27
 demand_elm: north_elm + harbour_elm + airport_elm + valley_elm = 24
 capacity_north: north_ashby + north_brook + north_clay + north_dunmore + north_elm - 60 open_north <= 0
 capacity_harbour: harbour_ashby + harbour_brook + harbour_clay + harbour_dunmore + harbour_elm - 85 open_harbour <= 0
 capacity_airport: airport_ashby + airport_brook + airport_clay + airport_dunmore + airport_elm - 50 open_airport <= 0
 capacity_valley: valley_ashby + valley_brook + valley_clay + valley_dunmore + valley_elm - 40 open_valley <= 0
Binary
 open_north open_harbour open_airport open_valley
End
