tenon: 1
for: brainstorm
name: How might we
group: universal
about: Restates the problem until new answers appear.
heading: Framing
suits: [idea, text, note]
questions:
  What larger goal is behind the problem?:
    - Having less to remember
    - Feeling in control
  Which narrow moment hurts most?:
    - Getting started
    - Recovering from a mistake
  How could the problem never arise?:
    - Choose a default for people
    - Catch it where it begins
  How could the worst part become the best?:
    - Make progress visible
    - Make it something done together
