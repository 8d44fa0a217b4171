# Build from the repository's root: docker build -f deploy/Dockerfile -t completa .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY pom.xml ./
COPY .mvn .mvn
COPY src/main src/main
RUN mvn -B -q -Dquick package

FROM eclipse-temurin:17-jre
# The image's one writable folder, used only with the embedded broker.
RUN install -d -o 10001 -g 10001 /opt/completa/completa-data
WORKDIR /opt/completa
COPY --from=build /build/target/completa.jar completa.jar
COPY deploy/completa.conf config/completa.conf
USER 10001:10001
EXPOSE 8080
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=70", "-XX:+ExitOnOutOfMemoryError", "-jar", "completa.jar"]
CMD ["serve"]
