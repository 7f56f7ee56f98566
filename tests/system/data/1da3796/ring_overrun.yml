- entry_type: violation_sequence
  metadata:
    format_version: '2.0'
    uuid: '34cd687a-6587-4641-8986-b6f8f5138786'
    creation_time: '2026-12-20T06:55:55Z'
    producer:
      name: ctrbmc
      version: '0.1.0'
    task:
      input_files:
      - 'ring.c'
      input_file_hashes:
        'ring.c': '2545a7444b42f6a6d3f3ed15559ca74c3702f0105c0a5d136877cb0059e0114e'
      specification: "CHECK( init(main()), LTL(G ! call(reach_error())) )"
      data_model: LP64
      language: C
  content:
  - segment:
    - waypoint:
        type: function_return
        action: follow
        location: {file_name: 'ring.c', line: 27, column: 31}
        constraint: {format: acsl_expression, value: '\result == 1'}
  - segment:
    - waypoint:
        type: function_return
        action: follow
        location: {file_name: 'ring.c', line: 27, column: 31}
        constraint: {format: acsl_expression, value: '\result == 1'}
  - segment:
    - waypoint:
        type: function_return
        action: follow
        location: {file_name: 'ring.c', line: 27, column: 31}
        constraint: {format: acsl_expression, value: '\result == 1'}
  - segment:
    - waypoint:
        type: function_return
        action: follow
        location: {file_name: 'ring.c', line: 27, column: 31}
        constraint: {format: acsl_expression, value: '\result == 1'}
  - segment:
    - waypoint:
        type: function_return
        action: follow
        location: {file_name: 'ring.c', line: 27, column: 31}
        constraint: {format: acsl_expression, value: '\result == 1'}
  - segment:
    - waypoint:
        type: function_return
        action: follow
        location: {file_name: 'ring.c', line: 27, column: 31}
        constraint: {format: acsl_expression, value: '\result == 1'}
  - segment:
    - waypoint:
        type: target
        action: follow
        location: {file_name: 'ring.c', line: 30, column: 7}
