tenon: 1
for: brainstorm
name: Morphological box
group: universal
about: Lists the dimensions of a design and tries new combinations.
heading: Combinations
suits: [feature, file]
questions:
  Who else could start it?:
    - A schedule or an event
    - Another person
  Where else could it live?:
    - In a chat or in mail
    - In a physical place
  At what other pace could it run?:
    - Once a day, in a batch
    - Live
  Which untried combination is worth a sketch?:
    - Automatic and shared
    - By hand and private
