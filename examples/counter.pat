# clear enable. One row is one clock cycle.
10  # clear
01  # count to 15
01
01
01
01
01
01
01
01
01
01
01
01
01
01
00  # hold
01  # wrap round, and count to 15 again
01
01
01
01
01
01
01
01
01
01
01
01
01
01
01
11  # clear wins over enable
00  # hold at 0
00
01  # count to 15
01
01
01
01
01
01
01
01
01
01
01
01
01
01
10  # clear
01  # count to 9
01
01
01
01
01
01
01
01
