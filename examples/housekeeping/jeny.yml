description: Adds an .editorconfig, ignore rules and a changelog to a project, and keeps what it has
variables:
  indent: { prompt: Indent with, choices: { Two spaces: 2, Four spaces: 4, Tabs: tab }, default: 2 }
  languages: { type: list, choices: [node, python, rust], default: [] }
  started: { type: date, value: today }
files:
  - { match: .gitignore, exists: merge }
  - { match: '*', exists: skip }
