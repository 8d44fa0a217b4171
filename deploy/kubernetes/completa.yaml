# Two instances against your Kafka. Set the image and the brokers, and create the Secret
# "completa" with the key "token" first. See docs/deployment.md.
apiVersion: v1
kind: ConfigMap
metadata:
  name: completa
data:
  completa.conf: |
    completa {
      kafka.bootstrap-servers = "kafka:9092"
      http.host = "0.0.0.0"
      defaults.ranks = [2]
    }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: completa
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels: {app.kubernetes.io/name: completa}
  template:
    metadata:
      labels: {app.kubernetes.io/name: completa}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: completa}
      containers:
        - name: completa
          # The name under which you have pushed the image.
          image: completa
          env:
            - name: COMPLETA_HTTP_TOKEN
              valueFrom:
                secretKeyRef: {name: completa, key: token}
          ports:
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /health/live, port: http}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /health/live, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: {cpu: "2", memory: 3Gi}
            limits: {memory: 3Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: config, mountPath: /opt/completa/config, readOnly: true}
            # Kafka's compression codecs unpack their native libraries here.
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: config
          configMap: {name: completa}
        - name: tmp
          emptyDir: {}
---
apiVersion: v1
kind: Service
metadata:
  name: completa
spec:
  selector: {app.kubernetes.io/name: completa}
  ports:
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: completa
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: completa}
