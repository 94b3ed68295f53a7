. test/setup.sh

ledger add 2024-03-01 12.50 food 'Lunch with Ada'
ledger add 2024-03-02 3 coffee
assert_prints '2024-03-01 12.50 food Lunch with Ada' ledger search lunch
assert_exits 1 ledger search coffee
assert_exits 2 ledger search
