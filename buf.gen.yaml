version: v2
clean: true
plugins:
  - local: protoc-gen-ts_proto
    out: libs/api/src/generated
    opt:
      # Plain descriptions of the services, so that a worker thread can decode messages without loading gRPC.
      - outputServices=generic-definitions
      - outputJsonMethods=false
      - exportCommonSymbols=false
      - oneof=unions
      - stringEnums=true
      - removeEnumPrefix=true
      - enumsAsLiterals=true
      # A variable may be called __proto__.
      - useMapType=true
      - comments=false
