tenon: 1
for: brainstorm
name: Genre mash-up
group: creative
about: Combines the subject with another genre, setting or point of view.
heading: Twists
suits: [concept, idea]
questions:
  Which distant genre could lend its rules?:
    - A mystery
    - A farming game
  Where else could it be set?:
    - In one room
    - Across generations
  Whose view would surprise?:
    - The opponent's
    - A bystander's
  Which convention could be dropped?:
    - Winning
    - Events in their order
