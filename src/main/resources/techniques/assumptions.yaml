tenon: 1
for: critique
name: Assumption testing
group: universal
about: Finds what is taken for granted, and the cheapest way to test it.
heading: Assumptions
suits: [concept, idea, text, note]
questions:
  Which belief would sink it if it were false?:
    - That people will change a habit for it
    - That the data it needs can be had
  What is the evidence for that belief?:
    - None yet
    - Personal experience alone
  What is the cheapest test?:
    - Five interviews about past behaviour
    - A throwaway prototype
  What will you do if the test fails?:
    - Narrow the audience
    - Drop that part
topics:
  Which belief would sink it if it were false?: biggest doubt
