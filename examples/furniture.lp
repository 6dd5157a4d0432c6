\ How many chairs and tables to make. Tables need a lathe, which has to be hired.
Maximize
 profit: 20 chairs + 50 tables - 15 lathe
Subject To
 hours: 2 chairs + 4.5 tables <= 21.5
 wood: chairs + 4 tables <= 14
 needs_lathe: tables - 5 lathe <= 0
Generals
 chairs tables
Binaries
 lathe
End
