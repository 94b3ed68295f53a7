tenon: 1
for: critique
name: Narrative coherence
group: creative
about: Tests motives, rules and plot for holes.
heading: Story logic
suits: [file]
questions:
  What does the main character want, and why now?:
    - To regain something just lost
    - To escape a threat that is closing in
  Why does the obvious solution not work?:
    - It costs what they value most
    - They do not know enough yet
  Which rule of the world is bent for convenience?:
    - The limit of a power
    - Time and distance
  What earns the ending?:
    - An earlier choice
    - A detail planted at the start
