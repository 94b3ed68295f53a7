. test/setup.sh

assert_prints '' ledger list
ledger add 2024-04-02 3 coffee
ledger add 2024-03-01 12.50 food 'lunch with Ada'
assert_prints '2024-03-01 12.50 food lunch with Ada
2024-04-02 3.00 coffee' ledger list
assert_prints '2024-04-02 3.00 coffee' ledger list 2024-04

assert_exits 2 ledger add 2024-13-01 3 coffee
assert_exits 2 ledger add 2024-03-01 3.5 coffee
assert_exits 2 ledger add 2024-03-01 3 Coffee
assert_exits 2 ledger list March
