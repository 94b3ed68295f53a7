tenon: 1
for: critique
name: Scope and edge cases
group: product
about: Cuts what is not needed, and finds the cases that were forgotten.
heading: Scope decisions
suits: [feature, file]
questions:
  What could go without anyone missing it at first?:
    - Settings
    - Every audience but the first
  What happens with no data, or with a lot of data?:
    - Show how to start, and page long lists
    - Refuse input past a stated limit
  What happens when a step fails halfway?:
    - Nothing changes, and it can be repeated
    - It carries on from where it stopped
  What shows that it is done?:
    - A test of the main path and of each failure
    - One real user finishes unaided
topics:
  What could go without anyone missing it at first?: out of scope
  What shows that it is done?: success criteria
