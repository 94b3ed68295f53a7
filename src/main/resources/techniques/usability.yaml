tenon: 1
for: critique
name: Usability walkthrough
group: product
about: Follows a newcomer through the main task, step by step.
heading: Usability
suits: [page]
questions:
  Where would a newcomer not know what to do?:
    - At the empty first screen
    - At a choice in unfamiliar words
  How do they know that it worked?:
    - The result shows in place
    - A message confirms it
  How do they recover from a mistake?:
    - They can undo it
    - Their input is kept for correction
  Who is excluded?:
    - People with a keyboard or screen reader alone
    - People on a small screen or slow line
