# It needs KEDA, and four secrets, which docs/operations.md tells how to make.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: nint
resources: [../../base, scaling.yaml, disruption-budgets.yaml, network-policies.yaml]
images:
  - { name: nint, newName: nint, newTag: 0.1.0 }
# The Deployments name no number of replicas, so applying this again leaves what `kubectl scale` has set.
replicas:
  - { name: nats, count: 3 }
patches:
  - path: every-service.yaml
    target: { kind: Deployment }
  - path: nats.yaml
  - path: ingress.yaml
  - target: { kind: Service, name: intake }
    patch: |
      - { op: add, path: /spec/ports/1/appProtocol, value: https }
  - target: { kind: StatefulSet }
    patch: |
      - { op: replace, path: /spec/volumeClaimTemplates/0/spec/resources/requests/storage, value: 100Gi }
configMapGenerator:
  - name: settings
    behavior: merge
    literals:
      - NINT_TLS_CERT=/etc/nint/tls/tls.crt
      - NINT_TLS_KEY=/etc/nint/tls/tls.key
      - NINT_TLS_CA=/etc/nint/tls/ca.crt
      - NINT_TENANTS=/etc/nint/tenants/tenants.json
      - NINT_NATS_URL=tls://nats-0.nats:4222,tls://nats-1.nats:4222,tls://nats-2.nats:4222
      - NINT_NATS_REPLICAS=3
      # A third of the account's max_file in nats.conf.
      - NINT_MAX_STORAGE=86016
      - NINT_NATS_TLS_CA=/etc/nint/tls/ca.crt
      - NINT_NATS_USER=nint
      - NINT_NATS_PASSWORD_FILE=/etc/nint/nats/password
  - name: nats
    behavior: replace
    files: [nats.conf]
