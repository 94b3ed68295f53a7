tenon: 1
for: critique
name: Production scope
group: creative
about: Compares the ambition with the people and time available.
heading: Production
suits: [concept]
questions:
  Which part takes the most work?:
    - The amount of content
    - Polishing the core
  Which skill is missing?:
    - Art or sound
    - Writing
  What is the smallest piece that shows the whole?:
    - One finished level or scene
    - A rough version from start to end
  What is cut first?:
    - Side content
    - Further modes and endings
topics:
  What is the smallest piece that shows the whole?: scope
  What is cut first?: out of scope
