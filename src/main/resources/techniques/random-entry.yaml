tenon: 1
for: brainstorm
name: Random entry
group: universal
about: Links the subject to an unrelated thing to find new directions.
heading: New directions
suits: [note]
questions:
  What would it take from a garden?:
    - It grows with care
    - It has seasons
  What would it take from a lighthouse?:
    - One signal, seen from afar
    - It speaks only of danger
  What would it take from a flea market?:
    - People trade what they made
    - Finds come by chance
  Which of these links is worth keeping?:
    - The cheapest to try
    - The one that nobody else has
