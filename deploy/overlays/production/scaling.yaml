# Each trigger counts a queue's tasks, waiting or running, and the one that asks for the most replicas wins. A job's
# first task asks for a whole replica, since its second needs the other thread. A small model takes milliseconds.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: solver
spec:
  scaleTargetRef: { name: solver }
  minReplicaCount: 2
  maxReplicaCount: 50
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        # A task that is handed back keeps its solution, but loses its search.
        scaleDown: { stabilizationWindowSeconds: 600 }
  triggers:
    - type: nats-jetstream
      metadata:
        natsServerMonitoringEndpoint: nats.nint.svc:8222
        account: nint
        stream: nint-tasks
        consumer: quick-high
        lagThreshold: '20'
    - type: nats-jetstream
      metadata:
        natsServerMonitoringEndpoint: nats.nint.svc:8222
        account: nint
        stream: nint-tasks
        consumer: quick-normal
        lagThreshold: '20'
    - type: nats-jetstream
      metadata:
        natsServerMonitoringEndpoint: nats.nint.svc:8222
        account: nint
        stream: nint-tasks
        consumer: quick-low
        lagThreshold: '20'
    - type: nats-jetstream
      metadata:
        natsServerMonitoringEndpoint: nats.nint.svc:8222
        account: nint
        stream: nint-tasks
        consumer: new-high
        lagThreshold: '1'
    - type: nats-jetstream
      metadata:
        natsServerMonitoringEndpoint: nats.nint.svc:8222
        account: nint
        stream: nint-tasks
        consumer: new-normal
        lagThreshold: '1'
    - type: nats-jetstream
      metadata:
        natsServerMonitoringEndpoint: nats.nint.svc:8222
        account: nint
        stream: nint-tasks
        consumer: new-low
        lagThreshold: '1'
    - type: nats-jetstream
      metadata:
        natsServerMonitoringEndpoint: nats.nint.svc:8222
        account: nint
        stream: nint-tasks
        consumer: resumed-high
        lagThreshold: '1'
    - type: nats-jetstream
      metadata:
        natsServerMonitoringEndpoint: nats.nint.svc:8222
        account: nint
        stream: nint-tasks
        consumer: resumed-normal
        lagThreshold: '1'
    - type: nats-jetstream
      metadata:
        natsServerMonitoringEndpoint: nats.nint.svc:8222
        account: nint
        stream: nint-tasks
        consumer: resumed-low
        lagThreshold: '1'
    - type: nats-jetstream
      metadata:
        natsServerMonitoringEndpoint: nats.nint.svc:8222
        account: nint
        stream: nint-tasks
        consumer: spare
        lagThreshold: '2'
