- entry_type: violation_sequence
  metadata:
    format_version: '2.0'
    uuid: '768bf90b-774b-4cd5-a72b-85783387b716'
    creation_time: '2026-12-20T05:56:23Z'
    producer:
      name: ctrbmc
      version: '0.1.0'
    task:
      input_files:
      - 'accents.c'
      input_file_hashes:
        'accents.c': '6fbb92f0f7325c1c02fcdbbbc4eacb5f5538f604a75f8d13f0ec66791a61e297'
      specification: "CHECK( init(main()), LTL(G ! call(reach_error())) )"
      data_model: LP64
      language: C
  content:
  - segment:
    - waypoint:
        type: function_return
        action: follow
        location: {file_name: 'accents.c', line: 6, column: 65}
        constraint: {format: acsl_expression, value: '\result == 3'}
  - segment:
    - waypoint:
        type: function_return
        action: follow
        location: {file_name: 'accents.c', line: 6, column: 83}
        constraint: {format: acsl_expression, value: '\result == 4'}
  - segment:
    - waypoint:
        type: target
        action: follow
        location: {file_name: 'accents.c', line: 8, column: 5}
