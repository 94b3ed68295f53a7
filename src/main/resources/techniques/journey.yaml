tenon: 1
for: brainstorm
name: Journey mapping
group: product
about: Looks for opportunities before, during and after use.
heading: Journey
suits: [page]
questions:
  What happens just before someone comes?:
    - They follow a link from someone
    - Something has gone wrong
  What could the first minute give them?:
    - A result from sample data
    - Their own data, imported
  Where do they wait or repeat themselves?:
    - Entering what is known already
    - Waiting for another person
  What should happen after they finish?:
    - They can share the result
    - The next step is prepared
