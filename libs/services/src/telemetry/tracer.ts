// OpenTelemetry spans. A parent is always given as W3C's `traceparent`, which is how it travels in a call's headers
// and in a job's record.
import type { Attributes, SpanKind } from '@opentelemetry/api';

const TRACEPARENT = /^00-(?!0{32})([\da-f]{32})-(?!0{16})([\da-f]{16})-([\da-f]{2})$/;
const EXPORT_MILLISECONDS = 2000;

export interface Span {
  /** For its children. */
  readonly traceparent: string | null;
  set(attributes: Attributes): void;
  end(failure?: string): void;
}

export interface Tracer {
  begin(name: string, kind: keyof typeof SpanKind, parent: string | null, attributes: Attributes): Span;
  /** Sends what is left. */
  close(): Promise<void>;
}

const ignore = (): void => undefined;

/** Records nothing, but hands the caller's context on to the services that do. */
const SILENT: Tracer = {
  begin: (_name, _kind, parent) => ({ traceparent: parent?.match(TRACEPARENT)?.[0] ?? null, set: ignore, end: ignore }),
  close: async () => undefined,
};

export async function openTracer(url: string | undefined, service: string): Promise<Tracer> {
  if (url === undefined) return SILENT;
  const [api, sdk, { resourceFromAttributes }, { OTLPTraceExporter }] = await Promise.all([
    import('@opentelemetry/api'),
    import('@opentelemetry/sdk-trace-base'),
    import('@opentelemetry/resources'),
    import('@opentelemetry/exporter-trace-otlp-http'),
  ]);
  const exporter = new OTLPTraceExporter({ url, timeoutMillis: EXPORT_MILLISECONDS });
  const provider = new sdk.BasicTracerProvider({
    resource: resourceFromAttributes({ 'service.name': service }),
    spanProcessors: [new sdk.BatchSpanProcessor(exporter, { scheduledDelayMillis: EXPORT_MILLISECONDS })],
  });
  const tracer = provider.getTracer('nint');
  const begin: Tracer['begin'] = (name, kind, parent, attributes) => {
    const [, traceId, spanId, flags] = parent?.match(TRACEPARENT) ?? [];
    const remote = { traceId, spanId, traceFlags: parseInt(flags, 16), isRemote: true };
    const context = traceId ? api.trace.setSpanContext(api.ROOT_CONTEXT, remote) : api.ROOT_CONTEXT;
    const span = tracer.startSpan(name, { kind: api.SpanKind[kind], attributes }, context);
    const own = span.spanContext();
    return {
      traceparent: `00-${own.traceId}-${own.spanId}-0${own.traceFlags & 1}`,
      set: (more) => void (span.isRecording() && span.setAttributes(more)),
      end: (failure) => (failure ? span.setStatus({ code: api.SpanStatusCode.ERROR, message: failure }) : span).end(),
    };
  };
  return { begin, close: () => provider.shutdown().catch(ignore) };
}
