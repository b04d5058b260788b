// One Kotlin source for the twins of metadata. Each `‹›` is a place for an annotation: `‹get:›` for `@get:A`, `‹P›` for
// `@property:P`, and `‹@...›` for that text, with `%` as its value.

export const library = {
  'lib/A.java': `@Retention(RUNTIME) @Target({TYPE, FIELD, METHOD, CONSTRUCTOR, PARAMETER}) public @interface A { String value(); }`,
};

export const source = `package t
  import lib.A
  import kotlin.reflect.KClass
  @Target(AnnotationTarget.PROPERTY) annotation class P(val value: String)
  @Target(AnnotationTarget.TYPE, AnnotationTarget.TYPE_PARAMETER) annotation class T(val value: String)
  @Retention(AnnotationRetention.BINARY) annotation class Hidden(val value: String)
  @Repeatable annotation class R(val value: String)
  annotation class Values(val z: Boolean, val b: Byte, val c: Char, val s: Short, val i: Int, val l: Long, val f: Float, val d: Double,
    val e: Color, val k: Array<KClass<*>>, val a: Hidden, val n: IntArray, val u: UInt, val text: String = "default")
  @JvmInline value class Id(val raw: Int)

  ‹› class User ‹› constructor(‹param:› ‹field:› ‹get:› ‹P› val name: String, ‹param:› ‹set:› ‹setparam:› var age: Int) {
    ‹› constructor(‹› id: Long) : this("", 0)
    ‹› fun greet(‹› other: String, times: Int) = other
    ‹› fun ‹receiver:› String.shout(‹› times: Int) = this
    ‹› suspend fun load(‹› key: String) = key
    ‹P› private val secret = 1
    ‹P› internal var isOpen = false
    ‹P› protected val guarded = 1
    @JvmField ‹P› val plain = 1
    ‹P› val id = Id(1)
    ‹P› @get:JvmName("renamed") val named = 1
    ‹P› val <X> List<X>.second get() = this[1]
    ‹P› val Id.twice get() = 2
    ‹P› ‹delegate:› val late by lazy { 1 }
    ‹field:› var onlyField = 1
    ‹get:› var onlyGetter = 1
    ‹set:› var onlySetter = 1
    ‹setparam:› var onlyParameter = 1
    ‹P› var onlyProperty = 1
    ‹get:› var custom: Int get() = 1; set(‹› v) {}
    inner class Inner ‹› constructor(‹› size: Int)
    companion object { ‹P› ‹field:› val shared = 1; ‹field:› val sharedField = 1; ‹P› const val LIMIT = 1; @JvmStatic ‹P› val forwarded = 1 }
  }
  ‹› object Registry { ‹P› val size = 1; @JvmStatic ‹P› val static = 1; ‹› fun clear() {} }
  enum class Color(‹param:› ‹P› val rgb: Int) { ‹› RED(1), GREEN(2) }
  interface Shape { ‹P› val area: Int; ‹P› val label: String get() = ""; ‹› fun draw(‹› scale: Int) }
  interface Bare { ‹P› val area: Int }
  @JvmInline value class Name(‹P› val text: String) { ‹P› val size get() = 1; ‹› fun pad(‹› width: Int) = text }
  annotation class Marker(‹P› ‹get:› val level: Int)
  data class Point(‹param:› ‹P› val x: Int)
  class Kinds<‹@T("%")› X> : ‹@T("%")› Runnable {
    override fun run() {}
    ‹@R("%") @R("second")› ‹@Hidden("%")› fun repeated() {}
    ‹@Values(true, -1, 'é', -2, 3, -5000000000, 1.5f, -2.5, Color.RED, [Int::class, String::class, IntArray::class, Array<String>::class, User.Inner::class], Hidden("h"), [1, 2], 7u, "%")› fun values() {}
    fun typed(names: List<‹@T("%")› String>): ‹@T("%")› Int = 1
    ‹delegate:› val onlyDelegate by lazy { 1 }
  }
  ‹P› val top = 1
  ‹P› val ‹receiver:› String.initial get() = 1
  ‹› fun run(‹› count: Int) {}`;

function annotationAt(place, value) {
  if (!value) return '';
  if (place.startsWith('@')) return place.replaceAll('%', value);
  return place === 'P' ? `@property:P("${value}")` : `@${place}A("${value}")`;
}

/** As a twin takes it. With an empty value, the places are bare. */
export const edited = (old, next) =>
  source.replace(/‹([^›]*)›/g, (_, place) => `«${annotationAt(place, old)}¦${annotationAt(place, next)}»`);
