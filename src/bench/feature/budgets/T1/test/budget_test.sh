. test/setup.sh

assert_prints '' ledger budget list
ledger budget set rent 900
ledger budget set food 250.50
assert_prints 'food 250.50
rent 900.00' ledger budget list

# A new limit replaces the old one.
ledger budget set food 300
assert_prints 'food 300.00
rent 900.00' ledger budget list

# A category whose name begins with another's is kept apart from it.
ledger budget set food-out 40
ledger budget remove food
assert_prints 'food-out 40.00
rent 900.00' ledger budget list

assert_prints 'ledger: food has no budget' ledger budget remove food
assert_exits 2 ledger budget set food lots
assert_exits 2 ledger budget set Food 3
assert_exits 2 ledger budget set food
assert_exits 2 ledger budget
