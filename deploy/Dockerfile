# The silo, with the client beside it. From the root of the checkout:
#   docker build --file deploy/Dockerfile --tag dspi .
# OR-Tools needs glibc, so the Alpine images will not do.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish Dspi.Silo --configuration Release --use-current-runtime --no-self-contained --output /app/silo \
 && dotnet publish Dspi.Client --configuration Release --use-current-runtime --no-self-contained --output /app/client \
 && cp -r LICENSE THIRD-PARTY-NOTICES.md licenses examples /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
ENV PATH=/app/silo:/app/client:$PATH
WORKDIR /app
USER 1654
EXPOSE 11111 30000 8080
ENTRYPOINT ["dspi-silo"]
