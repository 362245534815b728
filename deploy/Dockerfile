# The image of a generated loader. Build it in the loader's project, after "mvn package", with
# its feed files beside the POM.
FROM eclipse-temurin:17-jre

WORKDIR /loader
COPY target/loader.jar *.yaml ./
USER 65532:65532
EXPOSE 8080

# Java is the first process, so it gets SIGTERM and commits what is complete. The rest of the
# container's memory is for the network buffers of the Write API. With the two limits on inlining,
# the JIT compiler ends sooner, and leaves the cores to the load.
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=60", "-XX:+ExitOnOutOfMemoryError", \
  "-XX:FreqInlineSize=100", "-XX:InlineSmallCode=1000", "-jar", "loader.jar"]
CMD ["--config", "feed.yaml"]
