# The four services and one NATS node. It sets no authentication, so its services refuse to start: apply an overlay.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [namespace.yaml, intake.yaml, strategy.yaml, solver.yaml, rounding.yaml, nats.yaml]
patches:
  - path: every-service.yaml
    target: { kind: Deployment }
labels:
  - pairs: { app.kubernetes.io/part-of: nint }
    includeTemplates: true
images:
  - { name: nint, newTag: 0.1.0 }
configMapGenerator:
  - name: settings
    literals:
      - NINT_LISTEN=0.0.0.0:50051
      - NINT_HEALTH_LISTEN=0.0.0.0:50060
      - NINT_METRICS_LISTEN=0.0.0.0:9464
      - NINT_NATS_URL=nats://nats-0.nats:4222
      - NINT_ROUNDING_ADDRESS=rounding:50051
      # As many as a solver replica has.
      - NINT_JOB_THREADS=2
      - NINT_WORKER_MEMORY=1536
      - NINT_MAX_MODEL_SIZE=128
      # MiB, as max_file_store in nats.conf.
      - NINT_MAX_STORAGE=9216
  - name: nats
    files: [nats.conf]
