models:
  - name: dim_status
    description: One row per status or group of statuses.
    data_tests:
      - vaxlink.unique_key:
          name: dim_status_key
          arguments:
            columns: [status]
    columns:
      - name: status
        data_type: string
        description: "{{ doc('col_status') }}"
      - name: label_en
        data_type: string
        description: "{{ doc('col_label_en') }}"
      - name: label_fr
        data_type: string
        description: "{{ doc('col_label_fr') }}"
      - name: sort_order
        data_type: integer
        description: "{{ doc('col_sort_order') }}"
      - name: level
        data_type: string
        description: >
          `status`: these never overlap and add up to everyone. `group`: a union of statuses.
          `month`: a finer status of the test-negative design.
      - name: broad_status
        data_type: string
        description: >
          For a status, the one of unvaccinated, partial, complete_no_booster, boosted or unknown
          that holds it.
