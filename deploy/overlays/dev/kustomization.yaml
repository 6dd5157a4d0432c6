# One replica of everything, in plaintext and open to the whole cluster. For a cluster that is yours alone.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: nint-dev
resources: [../../base]
configMapGenerator:
  - name: settings
    behavior: merge
    literals:
      - NINT_ALLOW_UNAUTHENTICATED=true
      - NINT_HTTP_HOSTS=nint.localhost,intake,intake.nint-dev,intake.nint-dev.svc
      - NINT_RETENTION=1d
patches:
  # Small enough for a laptop.
  - target: { kind: Deployment|StatefulSet }
    patch: |
      - op: replace
        path: /spec/template/spec/containers/0/resources/requests
        value: { cpu: 100m, memory: 256Mi }
