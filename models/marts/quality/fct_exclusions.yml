models:
  - name: fct_exclusions
    description: >
      One row per input table and reason. A table's rows add up to the rows read from it.
    data_tests:
      - vaxlink.unique_key:
          name: fct_exclusions_key
          arguments:
            columns: [source, reason]
    columns:
      - name: source
        data_type: string
        description: "{{ doc('col_source') }}"
      - name: reason
        data_type: string
        description: What became of the rows.
      - name: label_en
        data_type: string
        description: "{{ doc('col_label_en') }}"
      - name: label_fr
        data_type: string
        description: "{{ doc('col_label_fr') }}"
      - name: sort_order
        data_type: integer
        description: "{{ doc('col_sort_order') }}"
      - name: is_counted
        data_type: boolean
        description: Whether they are in the results.
      - name: records
        data_type: bigint
        description: Number of input rows.
