apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: intake
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: intake }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: strategy
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: strategy }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: solver
spec:
  maxUnavailable: 25%
  selector:
    matchLabels: { app.kubernetes.io/name: solver }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: rounding
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: rounding }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: nats
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: nats }
