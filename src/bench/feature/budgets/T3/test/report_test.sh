. test/setup.sh

assert_prints 'total 0.00' ledger report 2024-03

ledger add 2024-03-01 12.50 food
ledger add 2024-03-09 7.50 food
ledger add 2024-03-09 3 coffee
ledger add 2024-04-01 99 food
assert_prints 'coffee 3.00
food 20.00
total 23.00' ledger report 2024-03

# To spend exactly the budget is not to be over it.
ledger budget set food 20
ledger budget set travel 50
assert_prints 'coffee 3.00
food 20.00 of 20.00
travel 0.00 of 50.00
total 23.00' ledger report 2024-03
assert_exits 0 ledger report --check 2024-03

assert_prints 'food 99.00 of 20.00 OVER
travel 0.00 of 50.00
total 99.00' ledger report 2024-04
assert_exits 0 ledger report 2024-04
assert_exits 1 ledger report --check 2024-04

assert_exits 2 ledger report March
assert_exits 2 ledger report
