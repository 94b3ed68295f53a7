tenon: 1
for: brainstorm
name: Reversal
group: universal
about: Asks how to make it as bad as possible, then reverses each answer.
heading: Principles
suits: [idea, text]
questions:
  How would you drive a newcomer away, and what is the opposite?:
    - Demand set-up first; so give a result first
    - Use insiders' words; so use theirs
  How would you lose someone's trust, and what is the opposite?:
    - Lose their work; so make every step undoable
    - Act unasked; so show what will happen
  Which rule of the field could be reversed?:
    - It comes to them, not they to it
    - The audience makes the content
  Which weakness could be the attraction?:
    - Its small scope
    - Its slow pace
