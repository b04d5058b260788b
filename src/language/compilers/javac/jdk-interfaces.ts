// Written by scripts/JdkInterfaces.java. Each line is a package of java.base and its interfaces that have at
// most one abstract method, as `Name=method/number of parameters`.
export const jdkInterfaces = `
java.io Closeable=close/0 FileFilter=accept/1 FilenameFilter=accept/2 Flushable=flush/0 ObjectInputFilter=checkInput/1 ObjectInputValidation=validateObject/0 ObjectStreamConstants= Serializable=
java.lang AutoCloseable=close/0 Cloneable= Comparable=compareTo/1 Iterable=iterator/0 Readable=read/1 Runnable=run/0 ScopedValue$CallableOp=call/0 Thread$UncaughtExceptionHandler=uncaughtException/2
java.lang.annotation Annotation=annotationType/0
java.lang.classfile AnnotationValue=tag/0 AttributedElement=attributes/0 ClassElement= ClassFile$AttributeMapperOption=attributeMapper/0 ClassFile$ClassHierarchyResolverOption=classHierarchyResolver/0 ClassFile$Option= ClassFileElement= ClassHierarchyResolver$ClassHierarchyInfo= ClassHierarchyResolver=getClassInfo/1 ClassTransform=accept/2 CodeElement= CodeTransform=accept/2 CompoundElement=forEach/1 FieldElement= FieldTransform=accept/2 Interfaces=interfaces/0 Label= MethodElement= MethodTransform=accept/2 PseudoInstruction= Signature$RefTypeSig=signatureString/0 Signature$ThrowableSig=signatureString/0 Signature$TypeArg$Unbounded= Signature$TypeArg= Signature=signatureString/0 Superclass=superclassEntry/0 TypeAnnotation$EmptyTarget=targetType/0 TypeAnnotation$TargetInfo=targetType/0
java.lang.classfile.attribute StackMapFrameInfo$VerificationTypeInfo=tag/0
java.lang.classfile.instruction LabelTarget=label/0 LineNumber=line/0
java.lang.constant Constable=describeConstable/0 ConstantDesc=resolveConstantDesc/1 ModuleDesc=name/0 PackageDesc=internalName/0
java.lang.foreign Linker$Option= MemoryLayout$PathElement= MemorySegment$Scope=isAlive/0 SegmentAllocator=allocate/2 SymbolLookup=find/1
java.lang.invoke TypeDescriptor=descriptorString/0
java.lang.ref Cleaner$Cleanable=clean/0
java.lang.reflect GenericArrayType=getGenericComponentType/0 InvocationHandler=invoke/3 Type=
java.net ContentHandlerFactory=createContentHandler/1 CookiePolicy=shouldAccept/2 DatagramSocketImplFactory=createDatagramSocketImpl/0 FileNameMap=getContentTypeFor/1 ProtocolFamily=name/0 SocketImplFactory=createSocketImpl/0 URLStreamHandlerFactory=createURLStreamHandler/1
java.nio.file CopyOption= DirectoryStream$Filter=accept/1 OpenOption= PathMatcher=matches/1 WatchEvent$Modifier=name/0
java.nio.file.attribute AttributeView=name/0 FileAttributeView=name/0 FileStoreAttributeView=name/0 GroupPrincipal=getName/0 UserPrincipal=getName/0
java.security DEREncodable= DomainCombiner=combine/2 Guard=checkGuard/1 KeyStore$Entry= KeyStore$LoadStoreParameter=getProtectionParameter/0 KeyStore$ProtectionParameter= Policy$Parameters= Principal=getName/0 PrivilegedAction=run/0 PrivilegedExceptionAction=run/0 SecureRandomParameters=
java.security.cert CertPathParameters=clone/0 CertPathValidatorException$Reason= CertPathValidatorResult=clone/0 CertStoreParameters=clone/0
java.security.interfaces DSAKey=getParams/0 ECKey=getParams/0 EdECKey=getParams/0 RSAKey=getModulus/0 XECKey=getParams/0
java.security.spec AlgorithmParameterSpec= ECField=getFieldSize/0 KeySpec=
java.time InstantSource=instant/0
java.time.chrono Era=getValue/0
java.time.temporal TemporalAdjuster=adjustInto/1 TemporalQuery=queryFrom/1
java.util Comparator=compare/2 EventListener= Formattable=formatTo/4 Observer=update/2 RandomAccess=
java.util.concurrent Callable=call/0 CompletableFuture$AsynchronousCompletionTask= Executor=execute/1 Flow$Publisher=subscribe/1 ForkJoinPool$ForkJoinWorkerThreadFactory=newThread/1 RejectedExecutionHandler=rejectedExecution/2 StructuredTaskScope$Joiner=result/0 ThreadFactory=newThread/1
java.util.function BiConsumer=accept/2 BiFunction=apply/2 BiPredicate=test/2 BinaryOperator=apply/2 BooleanSupplier=getAsBoolean/0 Consumer=accept/1 DoubleBinaryOperator=applyAsDouble/2 DoubleConsumer=accept/1 DoubleFunction=apply/1 DoublePredicate=test/1 DoubleSupplier=getAsDouble/0 DoubleToIntFunction=applyAsInt/1 DoubleToLongFunction=applyAsLong/1 DoubleUnaryOperator=applyAsDouble/1 Function=apply/1 IntBinaryOperator=applyAsInt/2 IntConsumer=accept/1 IntFunction=apply/1 IntPredicate=test/1 IntSupplier=getAsInt/0 IntToDoubleFunction=applyAsDouble/1 IntToLongFunction=applyAsLong/1 IntUnaryOperator=applyAsInt/1 LongBinaryOperator=applyAsLong/2 LongConsumer=accept/1 LongFunction=apply/1 LongPredicate=test/1 LongSupplier=getAsLong/0 LongToDoubleFunction=applyAsDouble/1 LongToIntFunction=applyAsInt/1 LongUnaryOperator=applyAsLong/1 ObjDoubleConsumer=accept/2 ObjIntConsumer=accept/2 ObjLongConsumer=accept/2 Predicate=test/1 Supplier=get/0 ToDoubleBiFunction=applyAsDouble/2 ToDoubleFunction=applyAsDouble/1 ToIntBiFunction=applyAsInt/2 ToIntFunction=applyAsInt/1 ToLongBiFunction=applyAsLong/2 ToLongFunction=applyAsLong/1 UnaryOperator=apply/1
java.util.random RandomGenerator=nextLong/0
java.util.spi ResourceBundleControlProvider=getControl/1 ResourceBundleProvider=getBundle/2
java.util.stream DoubleStream$DoubleMapMultiConsumer=accept/2 Gatherer$Downstream=push/1 Gatherer$Integrator$Greedy=integrate/3 Gatherer$Integrator=integrate/3 Gatherer=integrator/0 IntStream$IntMapMultiConsumer=accept/2 LongStream$LongMapMultiConsumer=accept/2 Sink$OfDouble=accept/1 Sink$OfInt=accept/1 Sink$OfLong=accept/1
javax.crypto KDFParameters=
javax.crypto.interfaces DHKey=getParams/0
javax.crypto.spec HKDFParameterSpec=
javax.net.ssl HandshakeCompletedListener=handshakeCompleted/1 HostnameVerifier=verify/2 KeyManager= ManagerFactoryParameters= TrustManager=
javax.security.auth Destroyable=
javax.security.auth.callback Callback= CallbackHandler=handle/1
javax.security.auth.login Configuration$Parameters=
`;
