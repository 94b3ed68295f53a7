tenon: 1
for: critique
name: Originality check
group: creative
about: Compares the subject with the works that people will judge it against.
heading: What sets it apart
suits: [concept, idea, text]
questions:
  What will people say it is a copy of?:
    - The best-known work of its genre
    - The work that inspired it
  What does it have that those lack?:
    - Its central rule or premise
    - Its voice and setting
  Which part is a cliché?:
    - The opening
    - The opponent
  How soon does the difference show?:
    - In the first minute
    - Only later, so it must move forward
