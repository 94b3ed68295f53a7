tenon: 1
for: critique
name: Devil's advocate
group: universal
about: Makes the strongest case against it.
heading: Objections
suits: [idea, text, file]
questions:
  What is the best argument for not doing it?:
    - What exists is good enough
    - The time is better spent elsewhere
  Which claim would a sceptic attack first?:
    - That the need is common
    - That it is simple to make
  What is the case for the opposite approach?:
    - It is cheaper to undo
    - People know it already
  What do you concede?:
    - Claim less until there is evidence
    - Aim at a smaller audience
