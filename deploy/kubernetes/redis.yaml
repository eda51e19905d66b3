apiVersion: v1
kind: Service
metadata:
  name: dspi-redis
spec:
  selector: { app: dspi-redis }
  ports:
    - { name: redis, port: 6379 }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: dspi-redis
spec:
  serviceName: dspi-redis
  replicas: 1
  selector:
    matchLabels: { app: dspi-redis }
  template:
    metadata:
      labels: { app: dspi-redis }
    spec:
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, runAsUser: 999, fsGroup: 999 }
      containers:
        - name: redis
          image: redis:7.2
          args: [redis-server, --appendonly, "yes", --requirepass, $(REDISCLI_AUTH)]
          env:
            - name: REDISCLI_AUTH
              valueFrom:
                secretKeyRef: { name: dspi-redis, key: password }
          ports:
            - { name: redis, containerPort: 6379 }
          readinessProbe:
            exec:
              command: [sh, -c, redis-cli ping | grep -q PONG]
            periodSeconds: 2
          livenessProbe:
            tcpSocket: { port: redis }
          volumeMounts:
            - { name: studies, mountPath: /data }
  volumeClaimTemplates:
    - metadata:
        name: studies
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 10Gi }
