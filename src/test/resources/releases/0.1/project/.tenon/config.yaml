tenon: 1
branch:
  base: dev
attempts: 1
