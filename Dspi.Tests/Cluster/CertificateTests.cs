using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Dspi.Benchmarks.Processes;
using Dspi.Core;
using Dspi.Grains.Hosting;
using Dspi.Silo;
using Dspi.Tests.Support;
using Microsoft.Extensions.Configuration;

namespace Dspi.Tests.Cluster;

[Collection(typeof(RealProcesses))]
public sealed class CertificateTests : FolderTest
{
    private static readonly Oid[] Both = [ClusterTls.ServerAuth, ClusterTls.ClientAuth];

    private readonly X509Certificate2 root = Issue("root", null);
    private readonly X509Certificate2 intermediate;

    public CertificateTests() => intermediate = Issue("intermediate", root);

    /// <summary>Each of the three trusts only the root, so each must be sent the others' chains.</summary>
    [Fact]
    public async Task ASiloAClientAndRedisAcceptChainsThroughIntermediates()
    {
        Needs.Program("redis-server");
        using var cluster = new LocalCluster();
        string authority = Pem("root", root);
        await cluster.StartRedisAsync(
            "--port", "0", "--tls-port", $"{cluster.RedisPort}", "--tls-ca-cert-file", authority,
            "--tls-cert-file", Member("redis", ClusterTls.ServerAuth), "--tls-key-file", PathOf("redis.pem"));
        string[] common = ["--cluster", $"{cluster.Address},ssl=true", "--tls-authority", authority];
        await cluster.StartSilo([.. common, "--tls-certificate", Member("silo", Both)]).UntilReadyAsync();
        string client = Member("client", ClusterTls.ClientAuth);
        await Printed(["solve", Tool.Example("ladder.json"), .. common, "--tls-certificate", client]);

        string Member(string name, params Oid[] usages)
        {
            var issuer = Issue($"issuer of {name}", root);
            return Pem(name, Issue(name, issuer, usages), issuer);
        }
    }

    [Fact]
    public void AnIntermediateAsTheAuthorityAdmitsOnlyThoseThatItSigned()
    {
        var authority = new ClusterAuthority([intermediate]);
        var (sibling, namesake) = (Issue("sibling", root), Issue("intermediate", null));
        var member = Issue("member", intermediate, Both);
        Assert.Null(authority.FaultOf(member, []));
        Assert.Null(authority.FaultOf(member, [intermediate, root]));
        Assert.NotNull(authority.FaultOf(Issue("cousin", sibling, Both), [sibling, root, intermediate]));
        Assert.NotNull(authority.FaultOf(Issue("impostor", namesake, Both), []));
        Assert.NotNull(authority.FaultOf(Issue("impostor", namesake, Both), [namesake, intermediate, root]));
        Assert.NotNull(authority.FaultOf(Issue("a member's guest", member, Both), [member]));
        Assert.NotNull(authority.FaultOf(Issue("expired", intermediate, Both, days: -1), []));
    }

    [Fact]
    public async Task AProcessChecksItsOwnCertificateBeforeItConnects()
    {
        string authority = Pem("root", root);
        string serverOnly = Pem("server", Issue("server", root, [ClusterTls.ServerAuth]));
        await AssertRefused(
            "lacks clientAuth", "study", "list", "--cluster", $"127.0.0.1:{LocalCluster.FreePort()}",
            "--tls-certificate", serverOnly, "--tls-authority", authority);

        AssertSiloRefuses("lacks clientAuth", serverOnly);
        AssertSiloRefuses("lacks serverAuth", Pem("client", Issue("client", root, [ClusterTls.ClientAuth])));
        AssertSiloRefuses("valid only from", Pem("old", Issue("old", root, Both, days: -1)));
        AssertSiloRefuses("put any intermediates after it", Pem("bare", Issue("bare", intermediate, Both)));
        Assert.NotNull(ReadSilo(Pem("any", Issue("any", intermediate, []), intermediate)).Tls.Certificate);

        void AssertSiloRefuses(string message, string file) =>
            Assert.Contains(message, Assert.Throws<InputException>(() => ReadSilo(file)).Message);

        SiloSettings ReadSilo(string file)
        {
            var command = new SiloCommand();
            string[] line = ["--cluster", "localhost", "--tls-certificate", file, "--tls-authority", authority];
            return command.Read(command.Parse(line), new ConfigurationBuilder().Build());
        }
    }

    /// <summary>A certificate with its key: an authority's if it has no usages, and a root's if no issuer.</summary>
    private static X509Certificate2 Issue(string name, X509Certificate2 issuer, Oid[] usages = null, int days = 1)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(usages is null, false, 0, true));
        if (usages is [_, ..])
            request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([.. usages], false));
        var signer = X509SignatureGenerator.CreateForECDsa(issuer?.GetECDsaPrivateKey() ?? key);
        var now = DateTimeOffset.UtcNow;
        return request.Create(
            issuer?.SubjectName ?? request.SubjectName, signer, now.AddDays(-2), now.AddDays(days),
            RandomNumberGenerator.GetBytes(8)).CopyWithPrivateKey(key);
    }

    /// <summary>Writes certificates to one file, with the key of the first.</summary>
    private string Pem(string name, params X509Certificate2[] chain) => Save(
        $"{name}.pem",
        string.Concat(chain.Select(link => $"{link.ExportCertificatePem()}\n"))
            + chain[0].GetECDsaPrivateKey().ExportPkcs8PrivateKeyPem());
}
