tenon: 1
for: brainstorm
name: SCAMPER
group: universal
about: "Changes one part at a time: substitute, combine, adapt, modify, reuse, eliminate, reverse."
heading: Variations
suits: [concept, feature, idea, text]
questions:
  Which part could be swapped for something else?:
    - Swap typed input for an import
    - Swap the custom part for a ready-made one
  Which two parts could become one?:
    - Join setting up with first use
    - Join viewing with editing
  What could be adapted from elsewhere, or put to another use?:
    - Borrow a format that people know
    - Offer the output to a second audience
  What could be much larger or smaller?:
    - Shrink it to one case
    - Widen it from one person to a group
  What could be removed?:
    - Take out the settings
    - Take out signing up
  What could happen in the opposite order?:
    - Show a result before asking for anything
    - Start from the goal and work back
