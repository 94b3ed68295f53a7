tenon: 1
for: critique
name: Engagement curve
group: creative
about: Looks for the places where attention is lost.
heading: Pacing
suits: [concept, feature]
questions:
  What keeps someone's attention in the first minutes?:
    - An open question
    - An action that is fun in itself
  Where does it turn repetitive?:
    - In the middle
    - Once the basics are mastered
  What changes at that point?:
    - A new rule enters
    - The stakes rise
  Why does someone come back?:
    - An unfinished goal
    - To try another way
