tenon: 1
for: brainstorm
name: Analogy
group: universal
about: Borrows from another field that has solved the same problem.
heading: Borrowed ideas
suits: [concept, idea, text]
questions:
  What is the problem, stated without the words of its field?:
    - Matching what is offered with what is needed
    - Keeping many people in step
  Who else has that problem?:
    - A library, with loans and reservations
    - A kitchen, with orders and stations
  What do they do that you could adopt?:
    - Make the state visible to all
    - Sort by urgency at the door
  Where does the similarity end?:
    - They have staff, and this has none
    - They meet in person, and these people do not
