# Prometheus rules. docs/operations.md says what to do for each.
groups:
  - name: nint
    rules:
      - alert: NintAbsent
        expr: absent(nint_jobs_unfinished)
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: 'No intake replica reports the queue.'
      - alert: NintBrokerDown
        expr: nint_broker_up == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.instance }} gets no answer from JetStream, or its writes are refused.'
      - alert: NintStorageNearlyFull
        expr: max(nint_storage_bytes / nint_storage_limit_bytes) > 0.7
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: 'The store is over 70% full, and at 80% new jobs are refused.'
      # "unless", because a service that has no replica has no rate at all.
      - alert: NintJobsStalled
        expr: >-
          (max(nint_queue_depth{state="waiting", queue=~"(quick|new|resumed)-.*"}) > 0
          unless sum(rate(nint_queue_wait_seconds_count{taker="solver"}[10m])) > 0)
          or (max(nint_queue_depth{state="waiting", queue=~"(quickplan|plan)-.*"}) > 0
          unless sum(rate(nint_queue_wait_seconds_count{taker="strategy"}[10m])) > 0)
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: 'Jobs are waiting for a service that has started no task for ten minutes.'
      - alert: NintQueueSlow
        expr: histogram_quantile(0.9, sum by (taker, le) (rate(nint_queue_wait_seconds_bucket[10m]))) > 60
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: 'A tenth of the tasks wait over a minute for the {{ $labels.taker }} service.'
      - alert: NintQueueNearlyFull
        expr: max(nint_jobs_unfinished) > 0.8 * min(nint_jobs_unfinished_limit)
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: 'The queue is over 80% full.'
      - alert: NintJobsFailing
        expr: >-
          sum(rate(nint_jobs_ended_total{outcome="failed"}[30m]))
          > 0.02 * sum(rate(nint_jobs_ended_total[30m]))
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: 'More than 2% of the jobs fail.'
      - alert: NintRedeliveries
        expr: sum(increase(nint_redeliveries_total[15m])) > 10
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: 'Tasks keep coming back from replicas that fell silent.'
      - alert: NintRoundingUnreachable
        expr: sum(rate(nint_failed_offers_total[5m])) > 1
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: 'Solvers cannot hand their solutions to rounding.'
      - alert: NintWorkerMemoryHigh
        expr: nint_worker_memory_bytes > 0.85 * nint_worker_memory_limit_bytes
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: 'A worker thread of {{ $labels.instance }} is near its memory limit.'
      - alert: NintCallErrors
        expr: >-
          sum(rate(nint_calls_total{code=~"INTERNAL|UNAVAILABLE"}[10m]))
          > 0.05 * sum(rate(nint_calls_total[10m]))
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: 'More than 5% of the calls fail through no fault of the caller.'
      - alert: NintWebhooksFailing
        expr: >-
          sum(increase(nint_webhooks_total{outcome!="delivered"}[30m]))
          > sum(increase(nint_webhooks_total{outcome="delivered"}[30m]))
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: 'Most tries to deliver a webhook fail.'
      - alert: NintCertificateExpiring
        expr: nint_certificate_expiry_timestamp_seconds - time() < 7 * 86400
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: 'The certificate of {{ $labels.instance }} expires within a week.'
