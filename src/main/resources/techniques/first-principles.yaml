tenon: 1
for: brainstorm
name: First principles
group: universal
about: Reduces the subject to what must be true, and builds up from there.
heading: Essentials
suits: [concept, file]
questions:
  What is the one outcome that matters?:
    - A chore takes less time
    - Something is possible that was not
  What is essential?:
    - One input and one result
    - A record that everyone trusts
  What is there only out of habit?:
    - Accounts
    - A screen of its own
  What would you build from the essentials alone?:
    - One action with no options
    - An addition to something already in use
