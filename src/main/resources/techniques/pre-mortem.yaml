tenon: 1
for: critique
name: Pre-mortem
group: universal
about: Supposes that it has failed, and asks why.
heading: Risks
suits: [concept, feature, idea]
questions:
  A year from now, it has failed. What is the likeliest cause?:
    - Too few people needed it
    - It grew too large to finish
  What was the first sign?:
    - People tried it once and left
    - The first milestone slipped
  What could be done now to prevent it?:
    - Try it with five people first
    - Halve the first release
  At what point would you stop?:
    - When no trial user returns in a month
    - When it has cost twice the estimate
